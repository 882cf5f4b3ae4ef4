import { UserError } from '../../../core/util/user-error'

/** The tests set the variable, so that none of them can join a session by accident. */
export function checkLinkIsAllowed(): void {
  if (process.env.KNOBLOOP_NO_LINK)
    throw new UserError('Link cannot be turned on while KNOBLOOP_NO_LINK is set.')
}

import { MAIN_OUTPUT, type ControlRamp } from '../../core/model/macros/ramps'
import { controlView, type ControlView } from '../hardware/control-view'

/** How a macro's target is named, and its values written. */
export function rampView({ streams }: ControlRamp): Pick<ControlView, 'title' | 'format' | 'parse'> {
  const view = controlView(streams[0]!, MAIN_OUTPUT)
  if (view.split(0).length === streams.length) return view
  // It is one byte of a listed control, or two of one that is not listed, so its values are plain numbers.
  const parse = (text: string): number | undefined => (/^\d+$/.test(text.trim()) ? Number(text) : undefined)
  return { title: view.title, format: String, parse }
}

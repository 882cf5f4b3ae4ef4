import { channelNameSchema } from '../../model/pattern/target'
import { excerpt } from '../../util/text'
import { UserError } from '../../util/user-error'
import type { Unsendable } from '../guest/protocol'

/** The host's side of the API, by the names that the guest calls. An argument that was left out is undefined. */
export type HostFunctions = Record<string, (...args: unknown[]) => unknown>

/** Checks the arguments of one function. Each refusal names the function and the argument. */
export class Arguments {
  constructor(private readonly fn: string) {}

  refuse(name: string, wanted: string, value: unknown): never {
    throw new UserError(`${this.fn}: ${name} must be ${wanted}, not ${describe(value)}`)
  }

  number(name: string, value: unknown): number {
    return typeof value === 'number' ? value : this.refuse(name, 'a number', value)
  }

  notNegative(name: string, value: unknown): number {
    const number = this.number(name, value)
    return number >= 0 ? number : this.refuse(name, '0 or more (it cannot be negative)', value)
  }

  positive(name: string, value: unknown): number {
    const number = this.number(name, value)
    return number > 0 ? number : this.refuse(name, 'above 0', value)
  }

  between(name: string, value: unknown, low: number, high: number): number {
    const number = this.number(name, value)
    return number >= low && number <= high ? number : this.refuse(name, `from ${low} to ${high}`, value)
  }

  whole(name: string, value: unknown, low: number, high: number): number {
    const number = this.between(name, value, low, high)
    return Number.isInteger(number) ? number : this.refuse(name, 'a whole number', value)
  }

  numbers(name: string, value: unknown): number[] {
    if (!Array.isArray(value) || value.length === 0) this.refuse(name, 'an array of numbers', value)
    return value.map((element, index) => this.number(`${name}[${index}]`, element))
  }

  flag(name: string, value: unknown): boolean {
    const isFlag = typeof value === 'boolean' || typeof value === 'number'
    return isFlag ? Boolean(value) : this.refuse(name, '1 or 0', value)
  }

  /** The name of a channel, or of something saved. */
  name(name: string, value: unknown): string {
    const isName = channelNameSchema.safeParse(value).success && value !== '__proto__'
    return isName ? (value as string) : this.refuse(name, 'a name in quotes, of up to 200 characters', value)
  }

  id(value: unknown): string {
    return typeof value === 'number' ? String(value) : this.name('id', value)
  }

  oneOf<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
    const choice = choices.find((known) => known === value)
    return choice ?? this.refuse(name, `one of ${choices.map((known) => `'${known}'`).join(', ')}`, value)
  }
}

export function check(fn: string): Arguments {
  return new Arguments(fn)
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return value.length > 0 ? 'an array' : 'an empty array'
  if (typeof value === 'string') return `'${excerpt(value)}'`
  if (value === null || value === undefined) return 'undefined'
  return typeof value === 'object'
    ? String((value as Partial<Unsendable>).unsendable ?? 'an object')
    : String(value)
}

<script lang="ts">
  import {
    equalDivision,
    frequencyOfPitch,
    MIDDLE_C,
    MODE_NAMES,
    namedTuning,
    TEMPERAMENT_NAMES,
    tuningSchema,
    type Tuning,
  } from '../../core/model/sound/tuning'
  import { capitalise } from '../../core/util/text'
  import { session } from '../state/session.svelte'
  import { pitchName } from '../ui/control-text'

  const named = (names: readonly string[]): Tuning[] => names.map((name) => namedTuning(name)!)
  const CHOICES = {
    Temperaments: named(TEMPERAMENT_NAMES),
    'Modes, a degree on every key': named(MODE_NAMES),
    'Equal divisions': [
      ...[5, 7, 12, 15, 17, 19, 22, 24, 31, 41, 53].map((steps) => equalDivision(steps)),
      equalDivision(13, 3),
    ],
  }
  const KNOWN = Object.values(CHOICES).flat()
  const STANDARD = -1
  const OTHER = -2
  const LISTED_DEGREES = 72

  const tuning = $derived(session.set.tuning)
  const chosen = $derived.by(() => {
    if (!tuning) return STANDARD
    const index = KNOWN.findIndex(
      ({ name, ratios }) => name === tuning.name && ratios.length === tuning.ratios.length,
    )
    return index < 0 ? OTHER : index
  })
  const rootKeys = $derived.by(() => {
    const octave = Array.from({ length: 12 }, (_, step) => MIDDLE_C + step)
    return tuning && !octave.includes(tuning.rootPitch) ? [tuning.rootPitch, ...octave] : octave
  })
  const cents = $derived(
    tuning?.ratios.slice(0, LISTED_DEGREES).map((ratio) => Number((1200 * Math.log2(ratio)).toFixed(1))),
  )

  function use(next: Tuning | null): void {
    session.send({ type: 'set.update', fields: { tuning: next } })
  }

  /** Changes the scale, and keeps the root key and its frequency. */
  function choose(index: number): void {
    const choice = KNOWN[index]
    use(choice ? { ...(tuning ?? choice), name: choice.name, ratios: choice.ratios } : null)
  }

  function moveRoot(rootPitch: number): void {
    if (tuning) use({ ...tuning, rootPitch, rootFrequency: frequencyOfPitch(rootPitch) })
  }

  function retuneRoot(input: HTMLInputElement): void {
    if (!tuning) return
    const next = tuningSchema.safeParse({ ...tuning, rootFrequency: input.valueAsNumber })
    if (next.success) return use(next.data)
    input.value = tuning.rootFrequency.toFixed(2)
    session.warn('The root’s frequency must be from 1 to 20,000 Hz.')
  }
</script>

<div class="stack">
  <div class="row">
    <label title="The tuning of every instrument but the kits. A script has its own scale.">
      <span class="muted">Tuning</span>
      <select class="tunings" value={chosen} onchange={(event) => choose(Number(event.currentTarget.value))}>
        <option value={STANDARD}>Standard (A = 440 Hz)</option>
        {#if chosen === OTHER}<option value={OTHER}>{tuning?.name}</option>{/if}
        {#each Object.entries(CHOICES) as [label, choices] (label)}
          <optgroup {label}>
            {#each choices as choice (choice.name)}
              <option value={KNOWN.indexOf(choice)}>{capitalise(choice.name)}</option>
            {/each}
          </optgroup>
        {/each}
      </select>
    </label>
    <button title="Use the scale in a .scl file" onclick={() => session.request({ type: 'openTuning' })}>
      Open Scala file…
    </button>
    {#if tuning}
      <label title="The key that plays the first degree">
        <span class="muted">Root</span>
        <select value={tuning.rootPitch} onchange={(event) => moveRoot(Number(event.currentTarget.value))}>
          {#each rootKeys as key (key)}<option value={key}>{pitchName(key)}</option>{/each}
        </select>
      </label>
      <label title="The frequency of the root">
        <input
          type="number"
          aria-label="Frequency of the root in Hz"
          min="1"
          max="20000"
          step="any"
          value={tuning.rootFrequency.toFixed(2)}
          onchange={(event) => retuneRoot(event.currentTarget)}
        />
        <span class="muted">Hz</span>
      </label>
    {/if}
  </div>
  <p class="muted small numeric">
    {#if tuning && cents}
      From the root, each key plays the next degree. In cents: 0, {cents.join(', ')}{tuning.ratios.length >
      LISTED_DEGREES
        ? ', …'
        : '.'}
    {:else}
      Twelve equal steps to the octave. Another tuning acts on new notes, but not on kits or MIDI outputs.
    {/if}
  </p>
</div>

<style>
  .tunings {
    width: 210px;
  }
  input[type='number'] {
    width: 92px;
  }
</style>

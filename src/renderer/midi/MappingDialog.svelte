<script lang="ts">
  import { defaultRange, isPressed, mappingTargetFor } from '../../core/midi/mapping/targets'
  import type { ControlTarget } from '../../core/model/pattern/target'
  import { MAX_SHIFT, type Mapping } from '../../core/model/set/mapping'
  import { withoutUndefined } from '../../core/util/objects'
  import { session } from '../state/session.svelte'
  import Dialog from '../ui/Dialog.svelte'
  import TargetPicker from '../ui/TargetPicker.svelte'
  import LightFields from './LightFields.svelte'
  import PortSelect from './PortSelect.svelte'
  import SourceFields from './SourceFields.svelte'
  import MappingTargetPicker from './MappingTargetPicker.svelte'
  import ValueFields from './ValueFields.svelte'

  interface Props {
    index: number
    /** Called to edit another mapping instead. */
    onopen: (index: number) => void
    onclose: () => void
  }
  const { index, onopen, onclose }: Props = $props()
  const saved = $derived(session.set.mappings[index]!)
  // Edits build on this local copy. The engine's copy lags, so a quick second change made from it would undo the first.
  let draft = $state.raw<{ index: number; mapping: Mapping }>()
  const mapping = $derived(draft?.index === index ? draft.mapping : saved)
  const whole = $derived(defaultRange(mapping.target, session.declared))

  function change(changes: Partial<Mapping>): void {
    draft = { index, mapping: withoutUndefined({ ...mapping, ...changes }) as Mapping }
    session.send({ type: 'midi.setMapping', index, mapping })
  }

  function send(control: ControlTarget): void {
    const target = mappingTargetFor(control)!
    change(defaultRange(target, session.declared)?.max === whole?.max ? { target } : { target, range: null })
  }

  function duplicate(): void {
    const end = session.set.mappings.length
    session.send({ type: 'midi.setMapping', index: end, mapping: { ...mapping, feedbackPort: null } })
    onopen(end)
  }
</script>

<Dialog title="Mapping" width={530} {onclose}>
  <div class="form">
    <label>
      <span>Works</span>
      <span class="row">
        <MappingTargetPicker target={mapping.target} onchange={(target) => change({ target, range: null })} />
      </span>
    </label>
    {#if mapping.target.kind === 'midi'}
      {@const { control } = mapping.target}
      <TargetPicker label="Sends" midiOnly bind:target={() => control, send} />
      <hr />
    {/if}
    <SourceFields {mapping} onchange={change} />
    <label title="With a shift, the control has this job only while the button that works that shift is held">
      <span>Shift</span>
      <select bind:value={() => mapping.shift ?? 0, (shift) => change({ shift: shift || undefined })}>
        {#each { length: MAX_SHIFT + 1 }, shift}
          <option value={shift}>{shift ? `While shift ${shift} is held` : 'No shift'}</option>
        {/each}
      </select>
    </label>
    {#if 'slot' in mapping.target || mapping.target.kind === 'scene'}
      <label title="The controller’s page buttons move it to other slots, clips and scenes">
        <span>Follows the page</span>
        <input
          type="checkbox"
          bind:checked={() => mapping.paged ?? false, (on) => change({ paged: on || undefined })}
        />
      </label>
    {/if}
    {#if whole}<ValueFields {mapping} {whole} onchange={change} />{/if}
    <label title="Turns a knob round, or suits a pedal that is wired the other way">
      <span>Invert</span>
      <input type="checkbox" bind:checked={() => mapping.invert, (invert) => change({ invert })} />
    </label>
    {#if mapping.source.kind !== 'osc'}
      <label>
        <span>Feedback to</span>
        <PortSelect
          title="Sends the value back to an LED ring, a light or a motor fader, once Play has been pressed"
          ports={session.live.midi.ports.outputs}
          value={mapping.feedbackPort}
          none="Nowhere"
          onchange={(feedbackPort) => change({ feedbackPort })}
        />
      </label>
    {/if}
    {#if mapping.feedbackPort !== null && (mapping.toggle || isPressed(mapping.target))}
      <LightFields {mapping} onchange={change} />
    {/if}
  </div>
  {#snippet footer()}
    <button title="Add a copy, so that this control works a second thing too" onclick={duplicate}>
      Duplicate
    </button>
    <span class="spacer"></span>
    <button class="primary" title="Changes have already taken effect" onclick={onclose}>Done</button>
  {/snippet}
</Dialog>

<style>
  .row {
    min-width: 0;
  }
</style>

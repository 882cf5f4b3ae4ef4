<script lang="ts">
  import { isBlackKey } from '../timeline/pitch-names'
  import { pitchName } from '../ui/control-text'
  import { followDrag } from '../ui/drag'
  import IconButton from '../ui/IconButton.svelte'
  import { piano, PIANO_KEYS } from './piano.svelte'

  function play(event: PointerEvent, code: string): void {
    piano.press(code)
    followDrag(event, undefined, () => piano.release(code))
  }
</script>

<div class="row piano" role="group" aria-label="Piano">
  <IconButton icon="minus" label="Octave down" keys="Z" onclick={() => piano.shiftOctave(-1)} />
  <span class="small muted numeric">{pitchName(piano.lowestPitch)}</span>
  <IconButton icon="plus" label="Octave up" keys="X" onclick={() => piano.shiftOctave(1)} />
  {#each PIANO_KEYS as code, step (code)}
    <kbd
      role="presentation"
      class:black={isBlackKey(step)}
      class:held={piano.isHeld(code)}
      title="Plays {pitchName(piano.lowestPitch + step)} on the selected slot’s destination"
      onpointerdown={(event) => play(event, code)}
    >
      {code.at(-1)}
    </kbd>
  {/each}
</div>

<style>
  .piano {
    gap: 1px;
  }
  kbd {
    --text: #171a21;
    min-width: 14px;
    height: 24px;
    padding: 9px 0 0;
    border-radius: 0 0 3px 3px;
    background: light-dark(#fff, #b9bfcd);
    box-shadow: 0 0 0 1px light-dark(var(--track), transparent);
    font-size: 9px;
    cursor: pointer;
  }
  .black {
    --text: #eceef3;
    align-self: start;
    min-width: 12px;
    height: 17px;
    padding-top: 2px;
    background: #343846;
  }
  .held {
    translate: 0 2px;
    background: var(--accent);
    color: var(--on-colour);
  }
  @media (width < 1220px) {
    kbd {
      display: none;
    }
  }
</style>

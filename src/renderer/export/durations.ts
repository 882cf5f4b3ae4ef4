/** As a stopwatch shows it: 0:07, 12:30 or 1:02:03. */
export function stopwatch(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds))
  const two = (value: number): string => String(value % 60).padStart(2, '0')
  const minutes = Math.floor(whole / 60)
  return minutes < 60
    ? `${minutes}:${two(whole)}`
    : `${Math.floor(minutes / 60)}:${two(minutes)}:${two(whole)}`
}

export function durationText(seconds: number): string {
  return seconds < 60 ? `${Number(seconds.toFixed(2))} s` : stopwatch(seconds)
}

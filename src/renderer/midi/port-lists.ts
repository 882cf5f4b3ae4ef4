/** One of the settings' lists of ports, with a port put in or taken out. */
export function withPort(ports: readonly string[], port: string, isListed: boolean): string[] {
  const others = ports.filter((other) => other !== port)
  return isListed ? [...others, port] : others
}

const NAMES_SHOWN = 3;

export function listed(names: readonly string[]): string {
  return (
    names.slice(0, NAMES_SHOWN).join(', ') +
    (names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '')
  );
}

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 20;

/** A user's text inside a message: short, and with no control characters for a terminal to act on. */
export function quote(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${short.replace(/\p{Cc}/gu, ' ')}"`;
}

export function quoteAll(names: readonly string[]): string {
  const more = names.length > LONGEST_LIST ? ` and ${names.length - LONGEST_LIST} more` : '';
  return names.slice(0, LONGEST_LIST).map(quote).join(', ') + more;
}

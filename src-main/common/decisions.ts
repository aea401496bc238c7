const DATA_KEY = /^(?:read\..+|data|splitBy|field|label|labelColumn|counter|known|mean)$/;

/** Of a plan's reasons, those that say which series was found in the data. Undefined if there are none. */
export function dataDecisions(reasons: Record<string, string> = {}): Record<string, string> | undefined {
  const decisions = Object.entries(reasons).filter(([key]) => DATA_KEY.test(key));
  return decisions.length > 0 ? Object.fromEntries(decisions) : undefined;
}

/** One line for each decision, ending in the config key that overrules it. */
export const decisionLines = (decisions: Record<string, string> = {}) =>
  Object.entries(decisions).map(([key, sentence]) => `${sentence} (${key})`);

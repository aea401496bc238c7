import type { Lab } from '../lab';

export const inspectorRequests = (_lab: Lab) => ({});

import type { Lab } from '../lab';

export const compareRequests = (_lab: Lab) => ({});

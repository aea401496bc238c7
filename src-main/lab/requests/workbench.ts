import type { Lab } from '../lab';

export const workbenchRequests = (_lab: Lab) => ({});

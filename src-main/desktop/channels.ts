/** The window asks with a name and an input, and gets a reply. */
export const REQUEST_CHANNEL = 'htm-lab:request';
/** The lab's events, on their way to the window. */
export const EVENT_CHANNEL = 'htm-lab:event';
/** The one request that the shell answers itself: the window now acts on events. */
export const READY_REQUEST = 'window.ready';

import Store from 'electron-store';
import type { SettingsStorage } from '../lab/settings';

/** A JSON file in the user's app data. A damaged one counts as empty. */
export function storedSettings(name: 'settings' | 'window' | 'sandbox'): SettingsStorage {
  // Private, because a Redis URL may hold a password.
  const store = new Store({ name, clearInvalidConfig: true, configFileMode: 0o600 });
  return { read: () => store.store, write: (values) => (store.store = values) };
}

import type { MenuItemConstructorOptions as Item } from 'electron';
import type { LabEvent, MenuCommand } from '../lab/events';

export interface MenuState {
  recentFiles: string[];
  /** Whether the editor is on show, which Save and Run need. */
  editing: boolean;
}

export interface MenuActions {
  ask(event: LabEvent): void;
  clearRecentFiles(): void;
  showWorkspace(): void;
}

const LINE: Item = { type: 'separator' };

export function menuTemplate({ recentFiles, editing }: MenuState, actions: MenuActions): Item[] {
  const onMac = (...items: Item[]) => (process.platform === 'darwin' ? items : []);
  const elsewhere = (...items: Item[]) => (process.platform === 'darwin' ? [] : items);
  const command = (label: string, keys: string, name: MenuCommand, enabled = true): Item => ({
    label,
    accelerator: `CmdOrCtrl+${keys}`,
    enabled,
    click: () => actions.ask({ type: 'menu', command: name }),
  });
  const screen = (label: string, key: string, route: string): Item => ({
    label,
    accelerator: `CmdOrCtrl+${key}`,
    click: () => actions.ask({ type: 'navigate', route }),
  });
  const recent = recentFiles.map((path): Item => ({
    // A single ampersand would mark the next letter as the item's key.
    label: path.replaceAll('&', '&&'),
    click: () => actions.ask({ type: 'open-path', path }),
  }));
  const settings = screen('Settings…', ',', '/settings');

  return [
    ...onMac({
      role: 'appMenu',
      submenu: [
        ...([{ role: 'about' }, LINE, settings, LINE, { role: 'services' }, LINE] satisfies Item[]),
        ...([
          { role: 'hide' },
          { role: 'hideOthers' },
          { role: 'unhide' },
          LINE,
          { role: 'quit' },
        ] satisfies Item[]),
      ],
    }),
    {
      label: '&File',
      submenu: [
        command('New Experiment', 'N', 'new'),
        command('Open…', 'O', 'open'),
        command('Open Folder…', 'Shift+O', 'open-folder'),
        {
          label: 'Open Recent',
          enabled: recent.length > 0,
          submenu: [...recent, LINE, { label: 'Clear', click: actions.clearRecentFiles }],
        },
        LINE,
        command('Save Config', 'S', 'save', editing),
        command('Save Config As…', 'Shift+S', 'save-as', editing),
        command('Run', 'Enter', 'run', editing),
        LINE,
        { label: 'Show Workspace Folder', click: actions.showWorkspace },
        ...onMac(LINE, { role: 'close' }),
        ...elsewhere(settings, LINE, { role: 'quit' }),
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        screen('Start', '1', '/'),
        screen('Editor', '2', '/experiments'),
        screen('Runs', '3', '/runs'),
        screen('Workbench', '4', '/workbench'),
        LINE,
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        LINE,
        { role: 'togglefullscreen' },
        { role: 'toggleDevTools' },
      ],
    },
    ...onMac({ role: 'windowMenu' }),
    {
      role: 'help',
      submenu: [
        { ...screen('Manual', '', '/help'), accelerator: 'F1' },
        ...elsewhere(LINE, { label: 'About HTM Lab', role: 'about' }),
      ],
    },
  ];
}

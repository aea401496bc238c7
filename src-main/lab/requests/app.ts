import { availableParallelism } from 'node:os';
import { version } from '../../../package.json';
import { COLOURS, DARK_COLOURS } from '../../views/charts/palette';
import { jsonSchemaOf } from '../../runner/config/json-schema';
import { allKinds } from '../../runner/registry';
import { parseRedisUrl } from '../../jobs/redis/address';
import type { Lab } from '../lab';
import { request } from '../request';
import { settingsShape } from '../settings';

function describeKinds() {
  return allKinds().map((kind) => ({
    name: kind.name,
    title: kind.title,
    summary: kind.summary,
    schema: jsonSchemaOf(kind),
    draft: kind.draft ?? {},
    runsTrials: Boolean(kind.runsTrials),
    canInspect: Boolean(kind.replay),
    sdrRowName: kind.sdrs?.rowName,
    presets: Object.entries(kind.presets ?? {}).map(([id, { title, description }]) => ({
      id,
      title,
      description,
    })),
    example: { title: kind.example.title, description: kind.example.description },
  }));
}

const { theme, workers, workspace, redisUrl } = settingsShape;

export const appRequests = (lab: Lab) => ({
  'app.info': request({}, () => ({
    version,
    cores: availableParallelism(),
    kinds: describeKinds(),
    colours: COLOURS,
    darkColours: DARK_COLOURS,
  })),

  'settings.get': request({}, () => ({
    theme: lab.settings.get('theme'),
    workers: lab.settings.get('workers'),
    workspace: lab.workspace.root,
    canMoveWorkspace: Boolean(lab.options.desktop && !lab.options.workspace),
    redisUrl: lab.settings.get('redisUrl'),
    recentFiles: lab.settings.get('recentFiles'),
  })),

  /** `null` puts a setting back to its default. */
  'settings.set': request(
    { theme: theme.optional(), workers: workers.nullable(), workspace, redisUrl: redisUrl.nullable() },
    (changes) => {
      if (changes.redisUrl) parseRedisUrl(changes.redisUrl);
      const values = Object.entries(changes).map(([key, value]) => [key, value ?? undefined]);
      lab.settings.set(Object.fromEntries(values));
      lab.events.emit({ type: 'settings-changed' });
      if (changes.workspace) lab.events.emit({ type: 'runs-changed' });
    },
  ),
});

import { existsSync } from 'node:fs';
import path from 'node:path';
import { parseDocument } from 'yaml';
import { z } from 'zod';
import { InputError } from '../../common/errors';
import { listSome, shortened } from '../../common/format';
import { valueAt, type RawConfig } from '../../common/key-paths';
import { parseDocument as parseConfigText } from '../../data/json/documents';
import { readOptionsSchema } from '../../data/table/read-options';
import { previewTable } from '../../data/table/table-profile';
import { changedSettings } from '../../runner/config/changed-settings';
import { mapPaths } from '../../runner/config/config-paths';
import { configText, loadConfigText, withKeys } from '../../runner/config/load-config';
import { withPreset } from '../../runner/config/parse-config';
import { ConfigError, type ConfigProblem } from '../../runner/config/problems';
import { describeFailure } from '../../runner/failure';
import type { Plan } from '../../runner/kind';
import { kindNamed } from '../../runner/registry';
import { writeChosenFile } from '../../runs/atomic-write';
import { makeFolder } from '../../runs/make-folder';
import { WRITTEN_FILE } from '../../runs/run-folder';
import { sketchColumns } from '../column-sketches';
import { prepareExample } from '../examples';
import type { Lab } from '../lab';
import { readConfigText } from '../open-path';
import { PAPERS, paperConfig } from '../papers';
import { request } from '../request';
import { settingsShape, type Draft } from '../settings';
import { writtenConfig } from '../written-config';

const MAX_DRAFTS = 100;

/** The editor's text, and the file that its relative paths start from. */
const editorShape = { text: z.string(), path: z.string().optional() };
type EditorText = z.infer<z.ZodObject<typeof editorShape>>;

export interface ConfigCheck {
  problems: ConfigProblem[];
  /** The config over its preset, with absolute paths. Absent when the text is not a config at all. */
  raw?: RawConfig;
  plan?: Omit<Plan, 'details'>;
}

/** The data, then the config file or else the column. */
function tellingName({ config, data }: Plan, configFile?: string): string | undefined {
  const field = [valueAt(config, ['field']) ?? []].flat().map(String);
  const detail = configFile ? path.parse(configFile).name : listSome(field, 2);
  const parts = new Set([data && path.parse(data.name).name, detail].filter(Boolean));
  return shortened([...parts].join(' · '), 200) || undefined;
}

export function configRequests(lab: Lab) {
  const folderOf = (file?: string) =>
    file ? path.dirname(lab.workspace.checkPath(file)) : lab.workspace.root;
  const load = ({ text, path: file }: EditorText) => loadConfigText(text, 'The config', folderOf(file));

  /** Paths that would lead elsewhere from the new folder become absolute. The rest of the text stays as typed. */
  function textFor(editor: EditorText, destination: string): string {
    const [before, after] = [load(editor).raw, load({ text: editor.text, path: destination }).raw];
    const moved = Object.keys(before).filter((key) => configText([before[key]]) !== configText([after[key]]));
    const document = parseDocument(editor.text);
    for (const key of moved) document.set(key, before[key]);
    return moved.length > 0 ? document.toString({ lineWidth: 0, flowCollectionPadding: false }) : editor.text;
  }

  /** Nothing, if that run has gone. */
  async function originalConfig(id?: string): Promise<RawConfig | undefined> {
    try {
      return id ? load({ text: await writtenConfig(lab.catalogue.folder(id), lab.starter) }).raw : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  return {
    'config.check': request(editorShape, async (editor): Promise<ConfigCheck> => {
      let raw: RawConfig | undefined;
      try {
        const loaded = load(editor);
        raw = withPreset(loaded.raw);
        const { details, written, ...plan } = await lab.starter.plan(loaded);
        return { problems: [], raw, plan };
      } catch (error) {
        if (error instanceof ConfigError) return { problems: error.problems, raw };
        const { message, cause } = describeFailure(error);
        if (cause === 'internal') throw error;
        return { problems: [{ key: '', message }], raw };
      }
    }),

    'config.run': request(
      { ...editorShape, importedFrom: z.string().optional(), copyOf: z.string().optional() },
      async ({ importedFrom, copyOf, ...editor }) => {
        const loaded = load(editor);
        const plan = await lab.starter.plan(loaded);
        const source = await originalConfig(copyOf);
        // As another kind, it is a new experiment: the two have no score in common.
        const original = source?.kind === plan.config.kind ? source : undefined;
        const written = {
          text: textFor(editor, path.join(lab.workspace.folder('runs'), 'run', WRITTEN_FILE)),
          name: tellingName(plan, importedFrom ?? editor.path),
          copyOf: original && copyOf,
          changes: changedSettings(original ?? {}, loaded.raw),
        };
        return lab.starter.start({ ...plan, written }).id;
      },
    ),

    'config.ofRun': request({ id: z.string() }, async ({ id }) => {
      const run = lab.catalogue.open(id);
      const kept = await kindNamed(run.record.kind).adjustment?.(run, {});
      return withKeys(await writtenConfig(run.folder, lab.starter), kept?.config);
    }),

    /** `to` is a path, or a bare name for the workspace's `configs`. Says so if that would replace another
     * file, or changes made to this one since it was `savedText`. */
    'config.save': request(
      { ...editorShape, to: z.string(), replace: z.boolean(), savedText: z.string().optional() },
      async ({ to, replace, savedText, ...editor }) => {
        const name = /\.(ya?ml|json)$/i.test(to) ? to : `${to}.yaml`;
        if (!path.isAbsolute(name) && /[\\/:*?"<>|]|^\./.test(name)) {
          throw new InputError('A file name cannot start with a dot, or hold any of \\ / : * ? " < > |');
        }
        const file = lab.workspace.checkPath(path.resolve(lab.workspace.folder('configs'), name));
        const isOurs = async () => file === editor.path && (await readConfigText(file)) === savedText;
        if (!replace && existsSync(file) && !(await isOurs())) return { exists: true as const };
        const yaml = file === editor.path ? editor.text : textFor(editor, file);
        const text = /\.json$/i.test(file)
          ? `${JSON.stringify(parseConfigText(yaml, 'The config').value, null, 2)}\n`
          : yaml;
        makeFolder(path.dirname(file));
        await writeChosenFile(file, text);
        return { exists: false as const, path: file, text };
      },
    ),

    'config.example': request({ kind: z.string() }, ({ kind }) => {
      const config = prepareExample(kindNamed(kind), lab.workspace);
      return configText(mapPaths(config, (file) => path.relative(lab.workspace.root, file)));
    }),

    'papers.list': request({}, () =>
      PAPERS.map((paper) => ({
        ...paper,
        experiments: paper.experiments.map((each) => ({
          label: each.label,
          text: configText(paperConfig(paper, each)),
        })),
      })),
    ),

    'data.preview': request({ path: z.string(), read: z.unknown() }, (input) =>
      previewTable(lab.workspace.checkPath(input.path), readOptionsSchema.safeParse(input.read).data ?? {}),
    ),

    'data.sketches': request(
      { path: z.string(), read: z.unknown(), splitBy: z.string().optional() },
      (input) =>
        sketchColumns(
          lab.workspace.checkPath(input.path),
          readOptionsSchema.safeParse(input.read).data ?? {},
          input.splitBy,
        ),
    ),

    'drafts.list': request({}, () => lab.settings.get('drafts')),

    /** Without a draft, forgets the one of that id. */
    'drafts.put': request(
      { id: z.string(), draft: settingsShape.drafts.valueType.optional() },
      ({ id, draft }) => {
        const others = Object.entries(lab.settings.get('drafts')).filter(([other]) => other !== id);
        // Those without unsaved edits go first.
        const worth = ({ text, savedText, untouched, changedAt }: Draft) =>
          untouched || text === savedText ? 0 : changedAt;
        const newest = others.sort(([, a], [, b]) => worth(b) - worth(a)).slice(0, MAX_DRAFTS - 1);
        lab.settings.set({ drafts: Object.fromEntries(draft ? [[id, draft], ...newest] : newest) });
      },
    ),
  };
}

import { statSync } from 'node:fs';
import { assertInput } from '../../common/errors';
import { NearestNeighbours } from '../../htm/nearest-neighbours';
import type { SDR } from '../../htm/sdr';
import { Classifier } from '../../models/classifier/classifier';
import type { SavedRun } from '../../runner/kind';
import { RecordEncoder, type Records } from './records';
import { MODEL_FILE, RECORDS_FILE, modelSchema, storedSchema } from './run-files';
import type { ClassifyConfig } from './schema';
import { modelVariant, settingsOf } from './variants';

/** A stored training record, and the share of the larger one's bits that it has in common with another. */
export interface Lookalike {
  at: number;
  similarity: number;
}

/** A run's records and model, each made ready when it is first needed. */
export class SavedModel {
  readonly encoder: RecordEncoder;
  readonly stored: Records;
  readonly test: Records;
  private index?: NearestNeighbours;
  private model?: { classes: string[]; classifier: Classifier };

  constructor(private readonly run: SavedRun<ClassifyConfig>) {
    const state = run.folder.readValidState(RECORDS_FILE, storedSchema);
    assertInput(state !== undefined, 'The run has no model yet. Let it finish first.');
    this.encoder = new RecordEncoder(run.config, state.encoder);
    this.stored = state.stored;
    this.test = state.test;
  }

  get classes(): string[] {
    return this.load().classes;
  }

  label(bits: SDR): { label: string; confidence: number } {
    const { classes, classifier } = this.load();
    const { category, confidence } = classifier.infer(bits);
    return { label: classes[category], confidence };
  }

  /** By the encoders' bits, so it is the same whichever pooler and classifier follow. */
  lookalikes(records: Records, at: number, count: number): Lookalike[] {
    if (!this.index) {
      const index = new NearestNeighbours({ distanceMethod: 'pctOverlapOfLarger' });
      this.stored.ids.forEach((_, each) => index.learn(this.encoder.bitsOf(this.stored, each), 0));
      this.index = index;
    }
    return this.index
      .nearest(this.encoder.bitsOf(records, at), count)
      .filter(({ overlap }) => overlap > 0)
      .map(({ index, distance }) => ({ at: index, similarity: 1 - distance }));
  }

  private load() {
    if (this.model) return this.model;
    const { folder, config } = this.run;
    const state = folder.readValidState(MODEL_FILE, modelSchema);
    assertInput(state !== undefined, 'The run has no model yet. Let it finish first.');
    const settings = settingsOf(config, modelVariant(config), this.encoder.size);
    return (this.model = { classes: state.classes, classifier: new Classifier(settings, state.classifier) });
  }
}

/** Each click on the dashboard asks for the view again. */
let lastOpened: { key: string; model: SavedModel } | undefined;

export function openModel(run: SavedRun<ClassifyConfig>): SavedModel {
  const stats = statSync(run.folder.file(RECORDS_FILE), { throwIfNoEntry: false });
  const key = JSON.stringify([run.folder.path, stats?.ino, stats?.size, stats?.ctimeMs]);
  if (lastOpened?.key !== key) lastOpened = { key, model: new SavedModel(run) };
  return lastOpened.model;
}

import { Document, isCollection, isMap, isScalar, isSeq, parseDocument, stringify } from 'yaml';

const LAYOUT = { lineWidth: 0, flowCollectionPadding: false };

export type KeyPath = readonly (string | number)[];

/** What the text holds, or nothing while it is not valid YAML. */
export function readYaml(text: string): unknown {
  const document = parseDocument(text, { merge: true });
  try {
    return document.errors.length > 0 ? undefined : document.toJS();
  } catch {
    return undefined;
  }
}

/** A value as it is typed into a field: on one line, and a list without its brackets. */
export function inlineYaml(value: unknown): string {
  if (value === undefined) return '';
  const flow = stringify(value, { collectionStyle: 'flow', ...LAYOUT }).trim();
  return Array.isArray(value) ? flow.slice(1, -1) : flow;
}

/** Changes a config's text through its tree, so that the user's comments and order stay. */
function edited(text: string, edit: (document: Document) => void): string {
  const document = parseDocument(text);
  edit(document);
  return document.toString(LAYOUT);
}

export function withValue(text: string, path: KeyPath, value: unknown): string {
  return edited(text, (document) => {
    // Such as `pooler:` with nothing under it yet.
    const blocked = path.findIndex((_, end) => end > 0 && isScalar(document.getIn(path.slice(0, end), true)));
    if (blocked > 0) document.setIn(path.slice(0, blocked), document.createNode({}));
    const node = document.createNode(value);
    if (isSeq(node) && node.items.every(isScalar)) node.flow = true;
    document.setIn(path, isScalar(node) ? value : node);
  });
}

/** Also removes the groups that this leaves empty. */
export function withoutValue(text: string, path: KeyPath): string {
  return edited(text, (document) => {
    for (let end = path.length; end > 0; end--) {
      const parent = end > 1 ? document.getIn(path.slice(0, end - 1)) : document.contents;
      if (!isCollection(parent)) continue;
      parent.delete(path[end - 1]);
      if (!isMap(parent) || parent.items.length > 0 || typeof path[end - 2] === 'number') return;
    }
  });
}

/** A sweep whose base is this config, comments and all. It takes over the name. */
export function asBaseOfSweep(text: string, kind: string): string {
  return edited(text, (document) => {
    const name: unknown = document.get('name');
    if (name !== undefined) document.delete('name');
    document.contents = document.createNode({ kind, name, base: document.contents });
  });
}

/** The text of a sweep's base, if that is written in place. */
export function baseOfSweep(text: string): string | undefined {
  const document = parseDocument(text);
  const base = document.get('base');
  try {
    return isMap(base) ? new Document(base).toString(LAYOUT) : undefined;
  } catch {
    // It has an alias of something outside it.
    return undefined;
  }
}

export function withBaseOfSweep(text: string, base: string): string {
  return edited(text, (document) => document.set('base', parseDocument(base).contents));
}

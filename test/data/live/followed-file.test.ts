import { appendFileSync, copyFileSync, renameSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { FollowedFile } from '../../../src-main/data/live/followed-file';
import { MAX_MESSAGE_BYTES } from '../../../src-main/data/live/source';
import { scratchFolder } from '../../support/scratch';

function follow(content = '') {
  const file = path.join(scratchFolder(), 'load.csv');
  writeFileSync(file, content);
  const open = (position?) => new FollowedFile(file, position, { wake() {}, note() {} });
  let source = open();
  let position;
  const faults = [];
  onTestFinished(() => source.close());
  return {
    file,
    faults,
    restart() {
      source.close();
      source = open(structuredClone(position));
    },
    read() {
      const lines = [];
      for (let delivery; (delivery = source.take()); { position } = delivery) {
        lines.push(...delivery.messages.map(({ text }) => text));
        faults.push(...delivery.faults);
      }
      return lines;
    },
  };
}

it('lets a half-written line wait, also in the middle of a character', () => {
  const { file, read } = follow('\uFEFFa\r\nb');
  expect(read()).toEqual(['a']);
  const bytes = Buffer.from('é\n');
  appendFileSync(file, bytes.subarray(0, 1));
  expect(read()).toEqual([]);
  appendFileSync(file, bytes.subarray(1));
  expect(read()).toEqual(['bé']);
});

it('passes over a line that is too long, and counts it once', () => {
  const { file, read, faults, restart } = follow(`a\n${'x'.repeat(3 * MAX_MESSAGE_BYTES)}`);
  expect(read()).toEqual(['a']);
  restart();
  appendFileSync(file, 'x\nb\n');
  expect(read()).toEqual(['b']);
  expect(faults).toEqual(['Line 2: it is longer than the limit of 1 MB.']);
});

it('keeps reading a renamed file while its writer has not moved on', () => {
  const { file, read } = follow('1\n');
  read();
  renameSync(file, `${file}.1`);
  writeFileSync(file, '');
  expect(read()).toEqual([]);
  appendFileSync(`${file}.1`, '2\n3');
  appendFileSync(file, '4\n');
  expect(read()).toEqual(['2', '3', '4']);
});

it('notices a truncation after which the file has grown past its old length', () => {
  const { file, read } = follow('1\n2\n');
  read();
  writeFileSync(file, '3\n4\n5\n');
  expect(read()).toEqual(['3', '4', '5']);
});

it('takes only what is added to a file that is saved anew', () => {
  const { file, read } = follow('1\n2\n');
  read();
  writeFileSync(`${file}~`, '1\n2\n3\n');
  renameSync(`${file}~`, file);
  expect(read()).toEqual(['3']);
});

it('loses and repeats no line, whenever the file is rotated and the reader restarted', () => {
  const actions = fc.array(fc.constantFrom('write', 'read', 'restart', 'rotate'), { maxLength: 14 });
  fc.assert(
    fc.property(actions, fc.boolean(), (steps, copies) => {
      const { file, read, restart } = follow('0\n');
      const lines = read();
      let [written, rotations] = [1, 0];
      const write = () => appendFileSync(file, `${written++}\n`);
      for (const step of steps) {
        if (step === 'read') lines.push(...read());
        if (step === 'restart') restart();
        if (step === 'rotate') {
          const rotated = `${file}.${++rotations}`;
          (copies ? copyFileSync : renameSync)(file, rotated);
          if (copies) truncateSync(file);
          utimesSync(rotated, rotations, rotations);
        }
        if (step === 'write' || step === 'rotate') write();
      }
      expect([...lines, ...read()].map(Number)).toEqual([...Array(written).keys()]);
    }),
  );
});

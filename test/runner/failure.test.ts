import { expect, it } from 'vitest';
import { describeFailure } from '../../src-main/runner/failure';
import { pretendPlatform } from '../support/platform';

const CLOSE_IT = 'Another program, such as Excel, has this file open. Close it there, then try again: a.csv';
const renaming = { code: 'EPERM', syscall: 'rename', path: 'a.csv.1234.tmp', dest: 'a.csv' };

it.each([
  ['win32', { code: 'EBUSY', syscall: 'open', path: 'a.csv' }, CLOSE_IT],
  ['win32', renaming, CLOSE_IT],
  ['linux', renaming, 'Permission denied: a.csv'],
])("on %s, %o is the user's to mend, and names their file", (platform, fields, message) => {
  pretendPlatform(platform);
  expect(describeFailure(Object.assign(new Error(), fields))).toEqual({ message, cause: 'input' });
});

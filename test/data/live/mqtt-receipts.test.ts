import { expect, it } from 'vitest';
import { MESSAGE_IDS, Receipts } from '../../../src-main/data/live/mqtt-receipts';

function inTurn(from, to) {
  const receipts = new Receipts();
  for (let id = from; id <= to; id++) expect(receipts.add(id, 7, false)).toBe(0);
  return new Receipts(receipts.save());
}

it('knows a message that is sent again, but not another under its id', () => {
  const receipts = inTurn(1, 5);
  expect([receipts.add(4, 7, true), receipts.add(5, 8, true), receipts.add(3, 7, false)]).toEqual([
    undefined,
    0,
    0,
  ]);
});

it('counts the ids that were passed over, also where they wrap', () => {
  expect(inTurn(1, 200).add(251, 7, false)).toBe(50);
  expect(inTurn(MESSAGE_IDS - 200, MESSAGE_IDS - 1).add(3, 7, false)).toBe(3);
});

it('counts nothing for a broker that does not number in turn, or has lost the session', () => {
  expect(inTurn(1, 20).add(251, 7, false)).toBe(0);
  expect(inTurn(1, 200).add(150, 8, false)).toBe(0);
  const receipts = inTurn(1, 200);
  receipts.restart();
  expect(receipts.add(900, 7, false)).toBe(0);
});

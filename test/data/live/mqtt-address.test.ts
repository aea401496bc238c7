import { expect, it } from 'vitest';
import { parseMqttAddress } from '../../../src-main/data/live/mqtt-address';

it.each([
  ['mqtt://broker/a/#', { host: 'broker', port: 1883, topic: 'a/#', hasWildcard: true, username: undefined }],
  ['mqtts://me%40home@[::1]/a/%23', { host: '::1', port: 8883, topic: 'a/#', username: 'me@home' }],
  ['mqtt://broker:1884/a b/c@d', { port: 1884, topic: 'a b/c@d', hasWildcard: false }],
])('reads %s', (address, parts) => expect(parseMqttAddress(address)).toMatchObject(parts));

it.each([
  ['mqtt://me:sesame@broker/a', /Leave the password out/],
  ['mqtt://me:sesame/x@broker/a', /Leave the password out/],
  ['mqtt://sesame', /looks like/],
  ['mqtt://broker/sesame/#/a', /one whole level/],
  ['mqtt://broker/sesame%', /%25/],
])('refuses %s without quoting it', (address, message) => {
  expect(() => parseMqttAddress(address)).toThrow(message);
  expect(() => parseMqttAddress(address)).not.toThrow(/sesame/);
});

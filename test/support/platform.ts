import { onTestFinished } from 'vitest';

/** Until the test ends, code that asks for the system gets this answer. */
export function pretendPlatform(platform) {
  const real = process.platform;
  Object.defineProperty(process, 'platform', { value: platform });
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: real }));
}

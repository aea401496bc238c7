import type { Example } from '../../runner/kind';

export const example: Example = {
  title: 'SDR length and method (synthetic)',
  description: 'Two ways to give twelve made-up objects their SDRs, at three lengths and with three seeds.',
  config: {
    base: { kind: 'evidence', num_objects: 12, sdr_on_bits: 20, num_epochs: 150, lr: 0.02, log_pth: false },
    vary: { sdr_length: [64, 128, 256], method: ['anneal', 'gradient'] },
    seeds: [0, 1, 2],
  },
};

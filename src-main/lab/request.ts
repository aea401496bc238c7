import { z } from 'zod';
import { InputError } from '../common/errors';

export interface Request<Input, Output> {
  /** Only carries the type. */
  input?: Input;
  handle(input: unknown): Promise<Output>;
}

/** A named thing that the window may ask for. Its input is checked against the shape before `handle` sees it. */
export function request<Shape extends z.ZodRawShape, Output>(
  shape: Shape,
  handle: (input: z.output<z.ZodObject<Shape>>) => Output | Promise<Output>,
): Request<z.input<z.ZodObject<Shape>>, Output> {
  const schema = z.strictObject(shape);
  return {
    async handle(input) {
      const parsed = schema.safeParse(input);
      if (!parsed.success) throw new InputError(`The request is not valid: ${z.prettifyError(parsed.error)}`);
      return handle(parsed.data as z.output<z.ZodObject<Shape>>);
    },
  };
}

export const viewRequestSchema = z.strictObject({
  controls: z.record(z.string(), z.union([z.string().max(100_000), z.number()])),
  range: z.tuple([z.number(), z.number()]).optional(),
});

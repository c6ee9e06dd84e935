import type { ComponentProps, ReactNode } from 'react';
import { Button } from './Button.tsx';
import { Fault } from './Notice.tsx';

interface Props<Input> extends ComponentProps<typeof Button> {
  action: { error: Error | null; isPending: boolean; mutate(input: Input): void };
  input: Input;
}

/** A toolbar's button that sends one request, and shows its refusal beside it. */
export function ActionButton<Input>({ action, input, ...button }: Props<Input>): ReactNode {
  return (
    <>
      <Fault error={action.error} />
      <Button disabled={action.isPending} onClick={() => action.mutate(input)} {...button} />
    </>
  );
}

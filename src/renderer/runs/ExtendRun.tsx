import { useState, type ReactNode } from 'react';
import { formatFixed } from '../../views/format.ts';
import { MAX_ITERATIONS } from '../../engine/mcmc/settings.ts';
import type { RunDetail } from '../../workspace/runs/types.ts';
import { useAction } from '../api/hooks.ts';
import { announce } from '../frame/announcement.tsx';
import { navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { NumberField } from '../ui/fields.tsx';

function ExtendDialog({ run, has, onClose }: { run: string; has: number; onClose(): void }): ReactNode {
  const [draws, setDraws] = useState<number | undefined>(Math.min(2 * has, MAX_ITERATIONS));
  const extend = useAction('extendRun', ({ summary, note }) => {
    navigate('runs', summary.run);
    announce({ text: note });
  });
  return (
    <Dialog
      title="Add more draws"
      confirmLabel="Extend"
      request={extend}
      onConfirm={() => extend.mutate({ run, draws })}
      onClose={onClose}
    >
      <p>
        A new run carries on from this one’s {formatFixed(has)} draws per chain, and ends exactly as a fresh
        run of its length would. This run stays as it is.
      </p>
      <NumberField
        label="Draws per chain, in all"
        integer
        required
        min={has + 1}
        max={MAX_ITERATIONS}
        value={draws}
        onChange={setDraws}
      />
      <p className="muted small">The total is rounded up where that lets the work so far be used.</p>
    </Dialog>
  );
}

/** Only for a finished fit that made draws. */
export function ExtendRun({ detail: { summary, request, result } }: { detail: RunDetail }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const has = Number(request.settings?.draws);
  if (!result?.draws || !(has < MAX_ITERATIONS)) return null;
  return (
    <>
      <Button onClick={() => setOpen(true)}>Extend</Button>
      {isOpen && <ExtendDialog run={summary.run} has={has} onClose={() => setOpen(false)} />}
    </>
  );
}

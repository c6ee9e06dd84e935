import { useMutation } from '@tanstack/react-query';
import { FileUp, LoaderCircle } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { upload } from '../api/client.ts';
import { navigate } from '../frame/route.ts';
import { openRunFiles } from '../library/actions.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { ErrorNotice } from '../ui/Notice.tsx';

const pastedFile = (text: string): File => new File([text], 'Pasted cells.txt');

function PasteDialog({ onText, onClose }: { onText(text: string): void; onClose(): void }): ReactNode {
  const [text, setText] = useState('');
  return (
    <Dialog title="Paste cells" confirmLabel="Preview" onConfirm={() => onText(text)} onClose={onClose}>
      <textarea
        aria-label="Cells"
        required
        rows={12}
        wrap="off"
        spellCheck={false}
        placeholder="Copy a range in your spreadsheet, and paste it here"
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
    </Dialog>
  );
}

/** Takes dropped, picked or pasted data to the import preview. */
export function DropZone(): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const [isOver, setOver] = useState(false);
  const [isPasting, setPasting] = useState(false);
  const {
    mutate: send,
    isPending,
    error,
  } = useMutation({
    async mutationFn(files: File[]) {
      const uploads = await Promise.all(files.map(upload));
      if (uploads.some(({ isRun }) => isRun)) return openRunFiles(uploads);
      if (uploads.length > 0)
        navigate('data', 'import', ...uploads.flatMap((file) => [file.upload, file.name]));
    },
    onSettled: () => setPasting(false),
  });

  useEffect(() => {
    function pasteAnywhere({ clipboardData, target }: ClipboardEvent): void {
      if (!clipboardData || (target as Element).closest('dialog')) return;
      // Spreadsheets put a picture of the cells beside their text.
      const text = clipboardData.getData('text/plain');
      send(text.includes('\n') ? [pastedFile(text)] : [...clipboardData.files]);
    }
    document.addEventListener('paste', pasteAnywhere);
    return () => document.removeEventListener('paste', pasteAnywhere);
  }, [send]);

  return (
    <div
      className={isOver ? 'drop-zone over' : 'drop-zone'}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        setOver(false);
        send([...event.dataTransfer.files]);
      }}
    >
      {isPending ? <LoaderCircle className="spinner" aria-hidden /> : <FileUp aria-hidden />}
      <h2>{isPending ? 'Loading…' : 'Drop your own files here'}</h2>
      <p className="muted">
        CSV, text, Excel or Parquet, just as they were exported. Several files are joined on date. A
        colleague’s .volrun file opens here too.
      </p>
      <div className="row">
        <Button disabled={isPending} onClick={() => picker.current?.click()}>
          Choose files
        </Button>
        <Button disabled={isPending} onClick={() => setPasting(true)}>
          Paste cells
        </Button>
      </div>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          send([...(target.files ?? [])]);
          target.value = '';
        }}
      />
      <ErrorNotice error={error} />
      {isPasting && (
        <PasteDialog onText={(text) => send([pastedFile(text)])} onClose={() => setPasting(false)} />
      )}
    </div>
  );
}

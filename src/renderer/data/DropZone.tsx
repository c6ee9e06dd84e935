import { useMutation } from '@tanstack/react-query';
import { useEffect, useState, type ReactNode } from 'react';
import { upload } from '../api/client.ts';
import { navigate } from '../frame/route.ts';
import { openRunFiles } from '../library/actions.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { FileDrop } from '../ui/FileDrop.tsx';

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
    <>
      <FileDrop
        multiple
        title="Drop your own files here"
        request={{ isPending, error }}
        onFiles={send}
        actions={
          <Button disabled={isPending} onClick={() => setPasting(true)}>
            Paste cells
          </Button>
        }
      >
        CSV, text, Excel or Parquet, just as they were exported. Several files are joined on date. A
        colleague’s .volrun file opens here too.
      </FileDrop>
      {isPasting && (
        <PasteDialog onText={(text) => send([pastedFile(text)])} onClose={() => setPasting(false)} />
      )}
    </>
  );
}

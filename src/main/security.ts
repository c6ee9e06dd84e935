// All of the shell's security rules.
import type { Session, WebContents, WebPreferences } from 'electron';

export const WEB_PREFERENCES: WebPreferences = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  webviewTag: false,
  spellcheck: false,
};

export function confineSession(session: Session, serverUrl: string): void {
  const { origin } = new URL(serverUrl);
  const isOwn = (url: string): boolean => URL.parse(url)?.origin === origin;
  session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.setPermissionCheckHandler(() => false);
  session.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !isOwn(url) && !/^(data|devtools):/.test(url) }),
  );
}

/** The spellchecker would download dictionaries for its languages as soon as the session exists. */
export function disableSpellchecker(session: Session): void {
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
}

/** The screens are one page, whose routes change only its fragment, which is no navigation. */
export function confineContents(contents: WebContents): void {
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.on('will-frame-navigate', (event) => event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
}

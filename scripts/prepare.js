// npm runs this after installing in a checkout, before packing, and when it installs from a git URL.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fail, root, step } from './support/project.js';

// For `npm install --global GIT_URL`, npm leaves out the build tools and overwrites its own target folder.
if (!existsSync(join(root, 'node_modules', 'electron-vite'))) {
  fail(
    'Volscope cannot be built without its development dependencies. In a checkout, run "npm ci --include=dev".\n' +
      'To install it globally from a git URL, run "npm pack GIT_URL", then "npm install --global" on the file made.',
  );
}
step(process.execPath, ['scripts/build.js', '--if-changed']);

/** How far a slice may stretch by the clock. The pool's grace for a cancelled task allows for it. */
const MAX_STRETCH = 4;

export function threadMilliseconds(): number {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1000;
}

/**
 * Says when this thread has had `milliseconds` of a core. By the clock alone, a busy machine would do little work
 * in each slice and yet pay in full for handing it over.
 */
export function sliceTimer(milliseconds: number): () => boolean {
  const start = performance.now();
  const usedBefore = threadMilliseconds();
  const latest = start + MAX_STRETCH * milliseconds;
  let nextLook = start + milliseconds;
  return () => {
    const now = performance.now();
    if (now < nextLook) return false;
    const owed = milliseconds - (threadMilliseconds() - usedBefore);
    nextLook = Math.min(now + owed, latest);
    return now >= nextLook;
  };
}

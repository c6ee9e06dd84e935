import { useEffect, useState } from 'react';

/** The value as it last stood for a whole pause, so that a slow request is not sent at every keystroke. */
export function useSettled<Value>(value: Value, pauseMilliseconds: number): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), pauseMilliseconds);
    return () => clearTimeout(timer);
  }, [value, pauseMilliseconds]);
  return settled;
}

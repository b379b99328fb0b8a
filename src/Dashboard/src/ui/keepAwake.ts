/** Keeps the screen on until the returned function is called. The browser lets go whenever the page is hidden. */
export function keepAwake(report: (awake: boolean) => void = () => {}): () => void {
  let lock: WakeLockSentinel | undefined;
  let wanted = true;
  async function hold() {
    try {
      lock = await navigator.wakeLock.request('screen');
      lock.onrelease = () => report(false);
      if (wanted) {
        report(true);
      } else {
        await lock.release();
      }
    } catch {
      report(false);
    }
  }

  function holdWhenShown() {
    if (document.visibilityState === 'visible') {
      void hold();
    }
  }

  document.addEventListener('visibilitychange', holdWhenShown);
  void hold();
  return () => {
    wanted = false;
    document.removeEventListener('visibilitychange', holdWhenShown);
    void lock?.release();
  };
}

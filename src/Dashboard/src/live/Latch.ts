/** Something that happens once, and can be asked about or waited for. */
export class Latch {
  isSet = false;
  readonly whenSet: Promise<void>;
  private resolve?: () => void;

  constructor() {
    this.whenSet = new Promise((resolve) => {
      this.resolve = resolve;
    });
  }

  set() {
    this.isSet = true;
    this.resolve?.();
  }
}

import { HardDrive } from 'lucide';
import { get } from '../api/client';
import { useLoad } from '../api/useLoad';
import { fault } from '../live/link';
import { SECOND } from '../time/units';
import { Icon } from '../ui/Icon';

interface Storage {
  warning: string | null;
}

const REFRESH_EVERY = 30 * SECOND;

/** For administrators, on every page. A full disk also ends "Live", which is when it is read at once. */
export function SpaceBanner() {
  const { data } = useLoad(() => get<Storage>('/storage'), [], { everyMs: REFRESH_EVERY, version: fault.value });
  if (!data?.warning) {
    return null;
  }
  return (
    <div class="banner warning space">
      <Icon of={HardDrive} />
      <p role="status">
        <strong>The server needs more space.</strong> {data.warning}
      </p>
    </div>
  );
}

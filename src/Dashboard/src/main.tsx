import { render } from 'preact';
import { prepareSound } from './alarm/sound';
import { startAlarm } from './alarm/alarm';
import { startClock } from './live/clock';
import { startLive } from './live/connection';
import { PhonePage } from './phone/PhonePage';
import { App } from './shell/App';
import './shell/theme';
import './styles/index.css';

startClock();
if (/^\/phone\/?$/.test(location.pathname)) {
  render(<PhonePage />, document.body);
} else {
  prepareSound();
  startLive();
  startAlarm();
  render(<App />, document.body);
}

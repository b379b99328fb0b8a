import { render } from 'preact';
import { prepareSound } from './alarm/sound';
import { startAlarm } from './alarm/startAlarm';
import { startLive } from './live/connection';
import { PhonePage } from './phone/PhonePage';
import { App } from './shell/App';
import { startClock } from './time/clock';
import './shell/theme';
import './styles/index.css';

const isPhonePage = /^\/phone\/?$/.test(location.pathname);

startClock();
if (isPhonePage) {
  render(<PhonePage />, document.body);
} else {
  prepareSound();
  startLive();
  startAlarm();
  render(<App />, document.body);
}

import { mount } from 'svelte'
import App from './App.svelte'
import { startAudio } from './audio/audio.svelte'
import { scriptLog } from './script/script-log.svelte'
import { session } from './state/session.svelte'
import './ui/theme.css'
import './ui/controls.css'

void session.connect().then(() => {
  mount(App, { target: document.body })
  startAudio()
  scriptLog.start()
})

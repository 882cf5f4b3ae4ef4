import { test } from '@playwright/test'
import { launchApp } from '../support/app'
import { followGestureWalk } from '../support/gesture-walk'

test('each step of the page on gestures does what it says', async () => {
  const running = await launchApp()
  try {
    await followGestureWalk(running)
  } finally {
    await running.close()
  }
})

import { chromium } from 'playwright-core';

/** With nothing that would reach for the network. */
export function launchChromium(executablePath) {
  const args = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
  return chromium.launch({ executablePath, args });
}

/** @returns {Promise<string[] | undefined>} */
async function fromClientHints() {
  const { userAgentData } = /** @type {any} */ (navigator);
  const hints = await userAgentData?.getHighEntropyValues(["fullVersionList"]);
  /** @type {{brand: string, version: string}[]} */
  const brands = hints?.fullVersionList ?? [];
  const chromium = brands.find(({ brand }) => brand === "Chromium");
  return chromium && [chromium.brand, chromium.version];
}

function fromUserAgent() {
  const patterns = {
    Firefox: /Firefox\/(\S+)/,
    Chromium: /Chrome\/(\S+)/,
    Safari: /Version\/(\S+)/,
  };
  for (const [name, pattern] of Object.entries(patterns)) {
    const found = pattern.exec(navigator.userAgent);
    if (found) {
      return [name, found[1]];
    }
  }
  return undefined;
}

/**
 * As "Chromium 156 (156.0.8078.149)". Known faults take the second number for the release, as
 * they do in GL's version string.
 */
export async function browserVersion() {
  const [name, release] = (await fromClientHints()) ?? fromUserAgent() ?? [];
  return name ? `${name} ${parseInt(release)} (${release})` : navigator.userAgent;
}

# Lee's global router on a gate array, with no rerouting after it. The paper leaves the placer and the channel router open.
extends: gate-array
replace: { channel-global-router: pin-order-router }
remove: [channel-reroute]

# A workspace of its own keeps the peers out of the main install. They use the drivers of the folder above.
packages: []
autoInstallPeers: false

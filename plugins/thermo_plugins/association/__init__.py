"""What the models with Wertheim's association term share: their sites, their bonds and their solver."""

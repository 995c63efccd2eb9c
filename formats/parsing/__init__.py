"""What the readers share: building a network, tags, XML and segmentations."""

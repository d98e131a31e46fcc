"""The formats that outlive a release: manifests, bundles and digests. Start at `manifests.py`."""

"""Forecasts coming in: by the API, the inbox or the feed."""

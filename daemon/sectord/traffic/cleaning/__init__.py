"""From the points that sensors give to flights that an aircraft could have flown."""

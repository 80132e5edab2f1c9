"""What everything else is made of: pictures, elements, parameters, the registry, errors and limits."""

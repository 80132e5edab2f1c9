"""The basic types: pictures, elements, parameters, the registry, errors and limits."""

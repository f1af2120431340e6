"""Packed exact matrices and their printed form."""

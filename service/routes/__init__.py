"""The routes of ``derigraph serve``. Each module holds its requests, its answers and its routes."""

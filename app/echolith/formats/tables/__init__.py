"""Text tables and workbooks: logs, tops, surveys, checkshots and core."""

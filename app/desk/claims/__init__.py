"""Claims for reimbursement."""

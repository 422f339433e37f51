"""What the modules of the commands share, and no public name comes from: inputs, jobs, help, Sage and PARI."""

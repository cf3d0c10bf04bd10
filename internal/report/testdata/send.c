static void fill(int *a, int n)
{
	for (int i = 0; i < n; i++) a[i] = 0;
}

int send(int len)
{
	int line[64];
	/* é */ fill(line, len % 65 + 1);
	return line[line[0]];
}

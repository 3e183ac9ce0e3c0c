namespace TableCheck.IL;

/// <summary>Immediate post-dominators, by the iterative method of Cooper, Harvey and Kennedy on the reversed flow graph.</summary>
internal static class PostDominators
{
    private const int None = -1;

    /// <summary>For each instruction. The work is done on basic blocks, which are several times fewer.</summary>
    public static int[] Of(MethodCode code)
    {
        var (blockOf, starts) = (new int[code.Exit + 1], new List<int>());
        for (var at = 0; at <= code.Exit; at++)
        {
            if (at == 0 || !code.RunsInto(at - 1))
                starts.Add(at);
            blockOf[at] = starts.Count - 1;
        }
        var successors = new int[starts.Count - 1][];
        for (var block = 0; block < successors.Length; block++)
        {
            var next = successors[block] = code.Successors(starts[block + 1] - 1);
            for (var i = 0; i < next.Length; i++)
                next[i] = blockOf[next[i]];
        }
        var (ofBlocks, joins) = (OfBlocks(successors), blockOf);
        for (var at = 0; at <= code.Exit; at++)
            joins[at] = ofBlocks[blockOf[at]] is not None and var block
                ? (at < code.Exit && code.RunsInto(at) ? at + 1 : starts[block])
                : None;
        return joins;
    }

    // The block after the last stands for the exit.
    private static int[] OfBlocks(int[][] successors)
    {
        var exit = successors.Length;
        var predecessors = new List<int>?[exit + 1];
        for (var block = 0; block < exit; block++)
        {
            foreach (var next in successors[block])
                (predecessors[next] ??= new(2)).Add(block);
        }
        var order = PostOrder(predecessors, exit);
        var (rank, dominators) = (new int[exit + 1], new int[exit + 1]);
        for (var i = 0; i < order.Count; i++)
            rank[order[i]] = i;
        for (var block = 0; block <= exit; block++)
            dominators[block] = block == exit ? exit : None;
        for (var changed = true; changed; )
        {
            changed = false;
            for (var i = order.Count - 2; i >= 0; i--)
            {
                var common = None;
                foreach (var next in successors[order[i]])
                {
                    if (dominators[next] != None)
                        common = common == None ? next : Meet(common, next, rank, dominators);
                }
                changed |= dominators[order[i]] != common;
                dominators[order[i]] = common;
            }
        }
        return dominators;
    }

    private static int Meet(int left, int right, int[] rank, int[] dominators)
    {
        while (left != right)
        {
            if (rank[left] < rank[right])
                left = dominators[left];
            else
                right = dominators[right];
        }
        return left;
    }

    private static List<int> PostOrder(List<int>?[] edges, int root)
    {
        List<int> order = [],
            path = [root];
        var taken = new int[edges.Length];
        var seen = new bool[edges.Length];
        while (path.Count > 0)
        {
            var node = path[^1];
            if (edges[node] is not { } next || taken[node] == next.Count)
            {
                order.Add(path.Pop());
            }
            else if (next[taken[node]++] is var child && !seen[child])
            {
                seen[child] = true;
                path.Add(child);
            }
        }
        return order;
    }
}

namespace TableCheck.Code;

/// <summary>Immediate post-dominators, by the iterative method of Cooper, Harvey and Kennedy on the reversed flow graph.</summary>
internal static class PostDominators
{
    private const int None = -1;

    public static int[] Of(MethodCode code)
    {
        var successors = new int[code.Exit][];
        var predecessors = new List<int>?[code.Exit + 1];
        for (var at = 0; at < code.Exit; at++)
        {
            foreach (var next in successors[at] = code.Successors(at))
                (predecessors[next] ??= new(1)).Add(at);
        }

        var order = PostOrder(predecessors, code.Exit);
        var rank = new int[code.Exit + 1];
        for (var i = 0; i < order.Count; i++)
            rank[order[i]] = i;

        var dominators = new int[code.Exit + 1];
        dominators.AsSpan().Fill(None);
        dominators[code.Exit] = code.Exit;
        for (var changed = true; changed;)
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
        List<int> order = [], path = [root];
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

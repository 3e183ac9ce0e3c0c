#if NET
using TableCheck.Source;

namespace TableCheck.Build;

/// <summary>Correct code with tables of the common kinds, for <see cref="Rehearsal"/> to check. It is read and never run.</summary>
internal sealed class RehearsalTables
{
    private static readonly string[] Names = ["Low", "Rising", "High"];
    private static readonly int[] Depths = [2, 5, 9];
    private static readonly Dictionary<string, Tide> ByName = Index(Names);

    private readonly Dictionary<string, int> berths;
    private readonly List<string> log = [];
    private readonly (int Depth, string Name)[] soundings;

    public RehearsalTables(IEnumerable<string> ships, int count)
    {
        berths = new(StringComparer.Ordinal) { { Names[0], Depths[0] } };
        foreach (var ship in ships.Where(name => name.Length > count))
            berths.Add(ship, berths.Count);
        soundings = new (int, string)[count + 1];
        soundings[0].Depth = Depths[ByName.Count - 1];
    }

    internal enum Tide { Low, Rising, High, Falling }

    public List<string> Log => log;

    public static Dictionary<string, int> Build()
    {
        var (sizes, names) = (new int[4], new List<string>());
        var table = new Dictionary<string, int>(StringComparer.Ordinal) { ["pilot"] = sizes.Length, ["tug"] = sizes[1] << 1 };
        foreach (var name in Environment.GetCommandLineArgs() ?? throw new InvalidOperationException())
        {
            object pair = (name.Trim(), Math.Max(sizes[0]++, 2));
            if (!table.ContainsKey(name) && pair is not string)
                names.Add(name);
        }
        using var rest = names.GetEnumerator();
        while (rest.MoveNext())
            table.Add(rest.Current, names.Count);
        return table;
    }

    public static string NameOf(Tide tide, bool isShort)
    {
        string[] names = ["L", "R", "H"];
        return isShort && RowOf(tide) < names.Length ? names[RowOf(tide)] : "";
    }

    public static int Drift(Tide tide, int speed)
    {
        Dictionary<Tide, Func<int, int>> drifts = new() { [Tide.Low] = x => -x, [Tide.Rising] = x => x, [Tide.High] = x => 0 };
        for (var i = 0; i < speed; i++)
        {
            if (drifts.TryGetValue(tide, out var drift))
                speed = drift(speed);
        }
        return speed;
    }

    public static Override Cast(Tide tide) => (Override)tide;

    public int Total(string ship)
    {
        var (total, all) = (berths[ship] + Log[0].Length, soundings);
        for (var i = 0; i < 3; i++)
            total += all[i].Depth;
        Record(Log, ship);
        return total;
    }

    private static int RowOf(Tide tide) => (int)tide;

    private static void Record(List<string> log, string ship) => log.Add(ship);

    private static Dictionary<string, Tide> Index(string[] names)
    {
        Dictionary<string, Tide> index = [];
        for (var i = 0; i < names.Length; i++)
            index.Add(names[i], (Tide)i);
        return index;
    }
}
#endif

namespace TableCheck.Tests.Lengths;

/// <summary>Correct code as it is found in real projects. None of it may be refused.</summary>
[TestClass]
public class IdiomTests
{
    [TestMethod]
    public void Tables_beside_other_work() =>
        Snippet.Check(
            """
            using System.Diagnostics;
            using System.Text;
            public enum Level { Low, Mid, High }
            public sealed class Info
            {
                public Info(Level level, string name, params string[] tags)
                {
                    ArgumentNullException.ThrowIfNull(name);
                    if (!Enum.IsDefined(level) || string.IsNullOrWhiteSpace(name)) throw new ArgumentException($"Bad {level}");
                    (Level, Pattern, Tags) = (level, new System.Text.RegularExpressions.Regex(name), tags.ToList().AsReadOnly());
                }
                public Level Level { get; private set; }
                public object Pattern { get; }
                public IReadOnlyList<string> Tags { get; }
                public event Action Changed;
                public override string ToString() => $"{Level}";
            }
            public static class Catalog
            {
                static readonly object Gate = new();
                static readonly Stopwatch Clock = Stopwatch.StartNew();
                [TableFor(typeof(Level), Key = nameof(Info.Level))]
                public static readonly Info[] Infos = [new(Level.Low, "l"), new(Level.Mid, Environment.UserName, "a"), new(Level.High, "h", "a", "b")];
                [TableFor(typeof(Level))] public static readonly IReadOnlyDictionary<Level, Info> ByLevel = Infos.ToDictionary(info => info.Level);
                [TableFor(typeof(Level))] static readonly Dictionary<Level, List<string>> Buckets = Enum.GetValues<Level>().ToDictionary(level => level, _ => new List<string>());
                [TableFor(typeof(Level))] static readonly List<string>[] Queues = [[], [], []];
                [TableFor(typeof(Level))] static readonly string[] Titles;
                [TableFor(typeof(Level))] static readonly FrozenDictionary<Level, string> Texts;
                [TableFor(typeof(Level))] static readonly SortedList<Level, TimeSpan> Delays = new();
                [TableLength(256)] static readonly byte[] Reversed = Enumerable.Range(0, 256).Select(n => (byte)((n * 0x0202020202L & 0x010884422010L) % 1023)).ToArray();
                [TableLength(3)] static readonly List<string> Sorted = ["b", "c", "a"];
                static Catalog()
                {
                    lock (Gate)
                    {
                        Titles = new string[Enum.GetNames(typeof(Level)).Length];
                        var texts = new Dictionary<Level, string>(Titles.Length);
                        foreach (var (level, info) in ByLevel)
                        {
                            Titles[(int)level] = new StringBuilder().Append(level).Append(info).ToString();
                            texts.Add(level, string.Format("{0}", info.Level));
                            Delays[level] = TimeSpan.FromSeconds((int)level * 1.5);
                        }
                        Texts = texts.ToFrozenDictionary();
                    }
                    using (var log = new StringWriter())
                        log.WriteLine(Sorted.Count);
                    Sorted.Sort(StringComparer.Ordinal);
                    Debug.Assert(Titles.Length == Infos.Length, "one each");
                    Trace.WriteLine(string.Join(", ", Infos.Select(info => info.ToString())));
                }
                public static void Note(Level level, string text) { Buckets[level].Add(text); Queues[(int)level].Add(text); Infos[(int)level].Changed += () => { }; }
                public static Info Find(Func<Info, bool> test) => Array.Find(Infos, info => test(info)) ?? Infos.OrderBy(info => info.Tags.Count).FirstOrDefault();
                public static async Task Print(TextWriter output) { foreach (var info in Infos) await output.WriteLineAsync($"{info} {Texts[info.Level]} {Delays.Keys[0]}"); }
            }
            public abstract class View<TItem> : System.ComponentModel.Component where TItem : new()
            {
                [TableFor(typeof(Level))] readonly TItem[] items = [new(), new(), new()];
                [TableFor(typeof(Level))] readonly Dictionary<Level, Action> handlers;
                [TableFor(typeof(Level))] protected static ImmutableArray<TItem> Defaults { get; } = [.. Enumerable.Repeat(new TItem(), 3)];
                protected View(IServiceProvider services)
                {
                    Disposed += (_, _) => Redraw();
                    handlers = new() { [Level.Low] = Redraw, [Level.Mid] = () => items[0] = new(), [Level.High] = Dispose };
                    Redraw();
                }
                protected abstract void Redraw();
                public void Handle(Level level) => handlers[level]();
            }
            """
        );
}

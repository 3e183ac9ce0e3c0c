using System.Reflection;
using System.Runtime.Loader;

namespace TableCheck.Tests.Mappings;

/// <summary>Random annotated methods are run for real. One that throws for a member must be reported, and any other must pass.</summary>
[TestClass]
[TestCategory("Slow")]
public class GeneratedMethodTests
{
    private const int MethodsPerAssembly = 100;
    private const string Parameters = "Suit s, int[] all, bool flag, CancellationToken token";

    // With the arguments that they are run with, each of these comes to the statement in it.
    private static readonly string[] Wrappers =
    [
        "foreach (var item$ in all) { # }",
        "for (var i$ = 0; i$ < all.Length; i$++) { if (all[i$] < 0) continue; # }",
        "if (!flag) { # }",
        "try { # } finally { n++; }",
        "try { # } catch (IOException) when (flag) { n = 0; }",
        "try { # } catch (Exception e$) when (e$ is TimeoutException) { n = 0; }",
        "using (var stream$ = new MemoryStream()) { # }",
        "token.ThrowIfCancellationRequested(); #",
        "int.TryParse(\"7\", out var parsed$); # n += parsed$;",
        "if (flag) { Console.WriteLine($\"left out {s}\"); ^ } #",
    ];

    // The declaration, a statement to put between two others, how to return, and how to run it to its end.
    private static readonly string[][] Forms =
    [
        [$"int @({Parameters})", "", "return n;", "@(#)"],
        [$"void @({Parameters}, out int result)", "result = n;", "result = n; return;", "@(#, out _)"],
        [$"async Task<int> @({Parameters})", "await Task.Delay(0, token);", "return n;", "@(#).Wait()"],
        [$"IEnumerable<int> @({Parameters})", "yield return n;", "yield break;", "@(#).ToList()"],
        [
            $"async IAsyncEnumerable<int> @({Parameters})",
            "await Task.Yield(); yield return n;",
            "yield break;",
            "@(#).ToBlockingEnumerable().ToList()",
        ],
    ];

    [TestMethod]
    public void The_verdict_is_what_running_the_method_shows()
    {
        for (var first = 0; first < Workspace.Cases("TABLECHECK_METHODS", 200); first += MethodsPerAssembly)
        {
            var sources = Enumerable.Range(first, MethodsPerAssembly).ToDictionary(seed => seed, Source);
            foreach (var level in Compiled.Levels)
            {
                var compiled = new Compiled($"public static class T {{ {string.Concat(sources.Values)} }} public {Snippet.Enums}", level);
                var findings = compiled.Check("Discovery=off").Diagnostics.ToLookup(found => found.Finding.Member, found => found.Finding);
                var context = new AssemblyLoadContext(null, isCollectible: true);
                var type = context.LoadFromStream(new MemoryStream(compiled.Bytes)).GetType("T")!;
                foreach (var (seed, source) in sources)
                {
                    var expected = Throws(type.GetMethod($"Run{seed}")!) ? "TBL004" : "";
                    var found = findings[$"T.M{seed}"].ToList();
                    Assert.AreEqual(
                        expected,
                        string.Concat(found.Select(finding => finding.Code)),
                        $"{level}: {found.FirstOrDefault()}\n{source}"
                    );
                }
                context.Unload();
            }
        }
    }

    private static bool Throws(MethodInfo run)
    {
        try
        {
            run.Invoke(null, null);
            return false;
        }
        catch (TargetInvocationException)
        {
            return true;
        }
    }

    private static string Source(int seed)
    {
        var (random, names) = (new Random(seed), 0);
        var form = Forms[random.Next(Forms.Length)];
        var call = form[3].Replace("#", "s, [1, 2], false, default");
        // A member that has passed one switch may still miss a later one.
        var (last, isSecond) = (Switch(isShort: random.Next(2) == 0), random.Next(2) == 0);
        var body = $"var n = 0; {Wrapped(isSecond ? Switch(isShort: false) : last)} {form[1]} {(isSecond ? $"n += {last};" : "")}";
        return $"[TableFor(typeof(Suit))] static {form[0]} {{ {body} {form[2]} }}\n".Replace("@", $"M{seed}")
            + $"public static void Run{seed}() {{ foreach (var s in Enum.GetValues<Suit>()) {call.Replace("@", $"M{seed}")}; }}\n";

        string Wrapped(string value) =>
            Enumerable
                .Range(0, random.Next(4))
                .Aggregate($"n += {value};", (inner, _) =>
                    Wrappers[random.Next(Wrappers.Length)]
                        .Replace("$\"", "\0")
                        .Replace("$", $"{names++}")
                        .Replace("\0", "$\"")
                        .Replace("^", form[2])
                        .Replace("#", inner)
                );
    }

    private static string Switch(bool isShort) =>
        $"(s switch {{ Suit.Club => 1, Suit.Diamond or Suit.Heart => 2, {(isShort ? "" : "Suit.Spade => 3,")} _ => throw new ArgumentException() }})";
}

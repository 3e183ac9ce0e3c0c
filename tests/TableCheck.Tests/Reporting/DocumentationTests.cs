using System.Text.RegularExpressions;
using TableCheck.Reporting;

namespace TableCheck.Tests.Reporting;

[TestClass]
public partial class DocumentationTests
{
    public static IEnumerable<string> Pages => Directory.GetFiles(Path.Combine(Workspace.Repository, "docs"))
        .Select(path => "docs/" + Path.GetFileName(path))
        .Concat(["README.md", "nuget/README.md"])
        .Where(page => Example().IsMatch(Read(page)));

    /// <summary>An example gives exactly the output in the text block after it, or none if there is no such block.</summary>
    [TestMethod]
    [DynamicData(nameof(Pages))]
    public void Examples_give_the_output_that_is_shown(string page)
    {
        foreach (Match example in Example().Matches(Read(page)))
        {
            var shown = example.Groups["output"].Value;
            var compiled = new Compiled(example.Groups["code"].Value, name: shown.Length > 0 ? shown.Before('.') : "Example");
            Assert.AreEqual(shown, string.Concat(compiled.Check().Diagnostics.Select(WithoutFolder)));
        }
    }

    [TestMethod]
    public void Every_code_is_explained() => CollectionAssert.AreEqual(
        RuleHelp.All.ConvertAll(rule => rule.Code),
        Read("docs/diagnostics.md").Split('\n').Where(line => line.HasPrefix("| TBL")).Select(line => line[2..8]).ToList());

    private static string WithoutFolder(Diagnostic found) =>
        found with { Place = found.Place with { File = Path.GetFileName(found.Place.File) } } + "\n";

    private static string Read(string page) => File.ReadAllText(Path.Combine(Workspace.Repository, page));

    [GeneratedRegex("```csharp\n(?<code>.*?)```(\n\n```text\n(?<output>.*?)```)?", RegexOptions.Singleline)]
    private static partial Regex Example();
}

using System.Text;
using TableCheck.Files;
using TableCheck.Reporting;

namespace TableCheck.Tests.Baselines;

[TestClass]
public class EnumFileTests
{
    private static readonly Compiled Ore = new(
        "namespace Shop; public class Mine { public enum Ore { None, Iron, Ferrum = Iron, RoseGold, [NoRow] Slag, Count } }"
    );

    [TestMethod]
    [DataRow(
        "a.resx",
        "O_{name}",
        "",
        "<root>\n<data name='O_Iron'><value>i</value></data>\n<data name='O_RoseGold'><value>@</value></data></root>"
    )]
    [DataRow(
        "a.resw",
        "{snake}",
        "",
        "<root>\n<data name='iron'><value>i</value></data><data name='rose_gold'><comment>c</comment><value> @</value></data></root>"
    )]
    [DataRow("a.json", "ore.{camel}", "", "{ // texts\n\"ore\": { \"ferrum\": 1,\n\"roseGold\": \"@\", }, \"roseGold\": \"r\" }")]
    [DataRow("a.ts", "", "{upper} = {value}", "enum Ore {\nIRON=1,\nROSE_GOLD = 20, MY_ROSE_GOLD = 2, ROSE_GOLD\t= @ }")]
    public void A_file_lacks_a_member_until_it_has_its_entry(string file, string key, string text, string content)
    {
        var item = new EnumItem("Shop.Mine.Ore", "**/a.*", key, text, "None");
        foreach (
            var encoding in new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32 }
        )
        {
            var found = Check(item, encoding, (file, content.Replace("@", "").Replace("\n", "\r\n"))).Single();
            Assert.AreEqual(("TBL016", 2), (found.Finding.Code, found.Location.Line), found.ToString());
            Assert.Contains("lacks 'RoseGold' of 'Ore'", found.Finding.Message);
            Assert.IsEmpty(Check(item, encoding, (file, content.Replace("@", "2"))));
        }
    }

    [TestMethod]
    public void A_name_must_have_its_letter_case() =>
        Assert.Contains(
            "no file 'rose-gold.png'",
            Check(new("Shop.Mine.Ore", "{kebab}.png", "", "", "None"), Encoding.UTF8, ("iron.png", ""), ("Rose-Gold.png", ""))
                .Single()
                .Finding.Message
        );

    [TestMethod]
    [DataRow("Shop.Ore", "a.json", "{name}", "", "{}", "enum of that full name")]
    [DataRow("Shop.Mine.Ore", "b*.json", "{name}", "", "{}", "matches no file")]
    [DataRow("Shop.Mine.Ore", "a.json", "{nmae}", "", "{}", "no placeholder")]
    [DataRow("Shop.Mine.Ore", "a.json", "Iron", "", "{}", "same for every member")]
    [DataRow("Shop.Mine.Ore", "a.json", "{name}", "Coal", "{}", "no member")]
    [DataRow("Shop.Mine.Ore", "a.json", "{name}", "", "{\n\"a\" 1 }", "a.json(2,1)")]
    [DataRow("Shop.Mine.Ore", "a.resx", "{name}", "", "<!DOCTYPE root [<!ENTITY a 'b'>]><root />", "DTD")]
    public void An_item_that_cannot_be_checked_is_refused(
        string name,
        string files,
        string key,
        string except,
        string content,
        string phrase
    )
    {
        var found = Check(new(name, files, key, "", except), Encoding.UTF8, ("a.json", content), ("a.resx", content)).Single();
        Assert.AreEqual("TBL901", found.Finding.Code);
        Assert.Contains(phrase, found.ToString());
    }

    private static List<Diagnostic> Check(EnumItem item, Encoding encoding, params (string Name, string Text)[] files)
    {
        var folder = Workspace.NewFolder();
        foreach (var (name, text) in files)
            File.WriteAllText(Path.Combine(folder, name), text, encoding);
        return Compiled.Check(Ore.Request() with { Project = Path.Combine(folder, "App.csproj"), Items = [item] }).Diagnostics;
    }
}

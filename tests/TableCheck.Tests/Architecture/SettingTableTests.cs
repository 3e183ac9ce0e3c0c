using System.Xml.Linq;
using TableCheck.Configuration;

namespace TableCheck.Tests.Architecture;

[TestClass]
public class SettingTableTests
{
    [TestMethod]
    public void The_targets_list_each_setting_under_its_property()
    {
        var listed = XDocument
            .Load(Path.Combine(Workspace.Repository, "build/TableCheck.Settings.targets"))
            .Descendants("_TableCheckSetting")
            .Where(item => item.Attribute("Include") is not null)
            .Select(item => $"{item.Attribute("Include")!.Value} {item.Attribute("Value")!.Value}");
        CollectionAssert.AreEqual(Setting.All.Select(setting => $"{setting.Name} $({setting.Property})").ToList(), listed.ToList());
    }

    [TestMethod]
    public void The_manual_names_each_setting()
    {
        var page = File.ReadAllText(Path.Combine(Workspace.Repository, "docs/settings.md"));
        Assert.IsEmpty(Setting.All.Select(setting => setting.Property).Where(property => !page.HasPart($"`{property}`")).ToList());
    }
}

using TableCheck.Baselines;
using TableCheck.Tests.Editing;

namespace TableCheck.Tests.Baselines;

[TestClass]
public class StableValuesTests
{
    [TestMethod]
    [DataRow("enum Key { Up, «<<TBL015 is new>>Left, <<TBL015 stored as 1>>»Down }")]
    [DataRow("enum <<TBL015 'Down' was removed>>Key { Up‹, Down› }")]
    [DataRow("enum <<TBL015 stored as int>>Key« : byte» { Up }")]
    [DataRow("enum ‹Key›«Button» { Up, Down, <<TBL015>>Left« = 7» }")]
    [DataRow("enum Key { Up, ‹Down›«Below, Above = Up» }")]
    [DataRow("enum Key { Up, «<<TBL015 is new>>Down, »Count }")]
    public void Each_change_has_its_verdict(string declaration) => Change.Check("[StableValues] " + declaration);

    [TestMethod]
    public void Names_can_be_stored_too() => Change.Check("[StableValues(Names = true)] enum Key { Up, ‹Down›«<<TBL015 'Down'>>Below» }");

    [TestMethod]
    public void Accept_and_fix_never_let_a_number_move()
    {
        var sandbox = new Sandbox().WithPackage();
        Sandbox With(string members) => sandbox.Write(Sandbox.Main, $"[TableCheck.StableValues] enum Key {{ {members} }}");

        Assert.Contains("no baseline pins them", With("Up, Down").Run(1, "check"));
        sandbox.Run(0, "accept");
        With("Up, Left, Down").Run(1, "accept");
        sandbox.Run(1, "fix");
        Assert.Contains("{ Up = 0, Left = 2, Down = 1 }", sandbox.Text);
        sandbox.Run(0, "accept");
        With("Up = 0, Left = 2").Run(0, "accept");
        Assert.Contains("Down = 1 retired", sandbox.Read(Baseline.FileName));
        Assert.Contains("the retired 'Down'", With("Up = 0, Right = 1, Left = 2").Run(1, "accept"));
        sandbox.Run(1, "fix");
        Assert.Contains("Right = 3", sandbox.Text);
    }
}

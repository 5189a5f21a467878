namespace XCavity.FacadeTests;

public static class OutputFilesTests
{
    public static void AnOutputIsNoInputAndNoOtherOutputUnderAnyName()
    {
        if (!OperatingSystem.IsLinux())
            return;

        using var scratch = new Scratch();
        Shell.Output(
            scratch,
            "mkdir -p a/b; echo 1 >a/in; ln a/in hard; ln -s a/in soft; ln -s a/b deep; ln -s ../new a/b/ahead"
        );
        void Fails(string[] outputs, string input, string word) =>
            Assert.Contains(
                word,
                Assert
                    .Throws<InputException>(() => OutputFiles.Check(outputs.Select(name => scratch[name]), [input]))
                    .Message,
                StringComparison.Ordinal
            );
        Fails(["hard"], scratch["a/in"], "the input");
        Fails(["a/in"], $"d=@{scratch["soft"]} deg", "the input");
        Fails(["a/new", "deep/ahead"], "", "other output");
        OutputFiles.Check([scratch["new"], scratch["deep/ahead"]], [scratch["soft"], "Pt 3 | Si"]);
        Assert.Equal(["hard", "soft"], scratch.Files);
    }
}

@set @debug = 1

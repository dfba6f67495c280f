(export make-stack push! pop! depth)
